export { Cones, Data, noCones, Triangles, Vectors } from "./data";
