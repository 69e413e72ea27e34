import type { Command } from "../deps/commander.ts";
import { warnOfBoundUnits } from "./bound_units.ts";
import { addExamples } from "./flags/command_parts.ts";
import { addInputFlags } from "./flags/input_flags.ts";
import { addOutputFlags } from "./flags/output_flags.ts";
import { addQueryFlags, queryFrom, type QueryShape } from "./flags/query_flags.ts";
import { withAllTags } from "./flags/topic_flags.ts";
import { printUnexplained } from "./holders.ts";
import {
  checkNames,
  type LoadedQuery,
  loadGraph,
  outputFor,
  type QueryCommandFlags,
  typicalTime,
  withTopic,
} from "./loaded_query.ts";

/** A command that reads its whole input, then answers. */
interface BatchCommand<Flags> extends QueryShape {
  readonly name: string;
  readonly description: string;
  /** Arguments that show it off. */
  readonly examples: readonly string[];
  /** Whether it offers `--format dot`. */
  readonly draw?: boolean;
  /** Whether it reads all tags unless `--tags` names some. */
  readonly needsTags?: boolean;
  /** Adds the flags that only this command has. */
  addFlags?(command: Command): void;
  /** Prints the results. */
  answer(query: LoadedQuery, flags: Flags): Promise<void>;
}

/** Gives the function that adds a command to the program, with the query, input and output flags. */
export function batchCommand<Flags>(batch: BatchCommand<Flags>): (program: Command) => void {
  return (program) => {
    const command = program.command(batch.name).description(batch.description);
    addQueryFlags(command, batch);
    addInputFlags(command);
    addOutputFlags(command, batch);
    addExamples(command, batch.examples.map((line) => `${batch.name} ${line}`));
    command.action(async (files: string[], flags: QueryCommandFlags & Flags) => {
      const typed = queryFrom(flags, batch);
      const graph = await loadGraph(files, batch.needsTags ? withAllTags(flags) : flags);
      const query = await withTopic(graph, typed, batch);
      await checkNames(graph, query);
      if (graph.edgeCount > 0) warnOfBoundUnits(query.rules, typicalTime(graph));
      const loaded = { ...query, graph, output: outputFor(graph, flags) };
      await batch.answer(loaded, flags);
      if (batch.requires === "source" && query.rules.about.length > 0) {
        await printUnexplained(loaded);
      }
    });
    batch.addFlags?.(command);
  };
}
