export { ScaledForms } from "./scaled-forms";
