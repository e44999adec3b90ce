export { Columns } from "./columns";
export { Graph, hashGraph } from "./graph";
export { Ldl } from "./ldl";
export { layOutFactor } from "./symbolic/analysis";
export { Layout, openLayout } from "./symbolic/layout";
