/** Something that the operator should hear of. Its message has no name of a vertex, and no id. */
export interface Notice {
  readonly level: "info" | "warning";
  readonly kind:
    | "watch-halted"
    | "watch-resumed"
    | "watch-removed"
    | "watch-slip"
    | "outlier"
    | "memory"
    | "retention"
    | "erasure"
    | "input"
    | "lacking-tags"
    | "alerts";
  readonly message: string;
  /** The id of the watch that it is about. Whoever made the watch chose it. */
  readonly watch?: string;
}

export type Notify = (notice: Notice) => void;
