// What a page hands to its script as JSON. The script draws one table or chart for each.

export type Cell = string | number | null;

export interface Column {
  readonly heading: string;
  /** `name` and `text` cells are searched. */
  readonly kind: "name" | "text" | "status" | "number" | "seconds" | "dollars";
}

export interface TableWidget {
  readonly widget: "table";
  /** What a row is, in the singular. */
  readonly noun: string;
  readonly columns: readonly Column[];
  /** A cell after the last column is the address that the row's name links to. */
  readonly rows: readonly (readonly Cell[])[];
  readonly pageSize: number;
}

export interface Series {
  readonly label: string;
  /** The name of a CSS variable. */
  readonly colour: string;
  readonly style: "line" | "dashed" | "points";
  /** Null leaves a gap. */
  readonly values: readonly (number | null)[];
}

/** Values on a logarithmic axis, against whole numbers. */
export interface ChartWidget {
  readonly widget: "chart";
  readonly description: string;
  readonly xLabel: string;
  readonly x: readonly number[];
  readonly unit: "number" | "seconds";
  readonly series: readonly Series[];
}

export type Widget = TableWidget | ChartWidget;
