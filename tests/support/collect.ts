import { from } from "../../streams/deps/rxjs.ts";

/** What an operator emits for some items, synchronously. Its error is thrown. */
export function collect(items, operator) {
  const emitted = [];
  let failure;
  from(items).pipe(operator).subscribe({
    next: (value) => emitted.push(value),
    error: (error) => failure = error,
  });
  if (failure !== undefined) throw failure;
  return emitted;
}

/** Some fields of each row. */
export function pick(rows, ...fields) {
  return [...rows].map((row) => Object.fromEntries(fields.map((field) => [field, row[field]])));
}
