// The cones of a .jtask file: lists of variables, and affine conic constraints (ACC) on affine expressions (AFE).
import type { ProblemBuilder } from "../../model/builder.js";
import { type Domain, FREE, Members, memberName, NONNEGATIVE, NONPOSITIVE, ZERO } from "../../model/domains.js";
import { Entries, type MergedEntries } from "../../model/entries.js";
import { quote, unsupported, type Warnings } from "../faults.js";
import type { Field } from "../json/field.js";
import { checkDeclared, checkDimension, checkTerms } from "../limits.js";
import { otherCones } from "../other-cones.js";
import { checkKeys, columnsOf, eachEntry } from "./sections.js";

const DOMAINS = new Map<string, Domain>([
  ["quad", "quadratic"],
  ["rquad", "rotated"],
  ["r", FREE],
  ["rplus", NONNEGATIVE],
  ["rminus", NONPOSITIVE],
  ["rzero", ZERO],
  ["zero", ZERO],
]);

function domainOf(type: Field): Domain {
  const word = type.text();
  const domain = DOMAINS.get(word);
  if (domain) return domain;
  const feature = otherCones(word);
  throw feature
    ? unsupported(feature, `${quote(word)} in ${type.path}`)
    : type.fault(`one of ${[...DOMAINS.keys()].join(", ")}`);
}

/** An item of an array that may be left out, or be empty, as a whole. */
function optionalItem(list: Field, index: number, count: number): Field | undefined {
  if (list.length === 0) return undefined;
  if (list.length !== count) throw list.fault(`an array of ${count}`);
  return list.at(index);
}

export class JtaskCones {
  private members = 0;

  constructor(
    private readonly builder: ProblemBuilder,
    private readonly warnings: Warnings,
    private readonly maxBytes: number | undefined,
  ) {}

  /** The older form, in which a cone lists its variables. */
  readLists(section: Field): void {
    checkKeys(section, ["name", "type", "par", "members"]);
    const [types, lists] = columnsOf(section, ["type", "members"]);
    for (let k = 0; k < types.length; k++) {
      const name = optionalItem(section.get("name"), k, types.length)?.text() ?? "";
      const members = this.open(domainOf(types.at(k)), name, lists.at(k).length);
      lists.at(k).each((variable, member) => {
        members.add(0, memberName(name, member));
        members.addTerm(member, variable.index(this.builder.variableNames.length), 1);
      });
    }
  }

  /** Each constraint says that Fx + g − b lies in its domain, for the expressions that it lists. */
  readConstraints(data: Field, hint: Field): void {
    const [constraints, types] = [data.get("ACC"), data.get("domains").get("type")];
    checkKeys(constraints, ["name", "domain", "afeidx", "b"]);
    checkKeys(data.get("domains"), ["name", "type"]);
    const { F, g } = this.readExpressions(data.get("AFE"), hint);
    const [domains, lists] = columnsOf(constraints, ["domain", "afeidx"]);
    let terms = 0;
    for (let k = 0; k < domains.length; k++) {
      const [type, list] = [types.at(domains.at(k).index(types.length)), lists.at(k)];
      if (type.length === 0) throw type.fault("a domain's type and size");
      const domain = domainOf(type.at(0));
      if (type.at(1).index() !== list.length)
        throw list.fault(`an array of ${type.at(1).value}, the size of its domain`);
      const name = optionalItem(constraints.get("name"), k, domains.length)?.text() ?? "";
      const b = optionalItem(constraints.get("b"), k, domains.length);
      const members = this.open(domain, name, list.length);
      list.each((item, member) => {
        const row = item.index(g.length);
        // An expression may be listed any number of times, so the file's size does not limit the terms.
        terms += F.start[row + 1] - F.start[row];
        checkTerms(terms, this.maxBytes);
        members.add(g[row] - ((b && optionalItem(b, member, list.length)?.finite()) ?? 0), memberName(name, member));
        for (let p = F.start[row]; p < F.start[row + 1]; p++) members.addTerm(member, F.i[p], F.value[p]);
      });
    }
  }

  private open(domain: Domain, name: string, size: number): Members {
    this.members += size;
    checkDimension(this.members, "rows");
    return new Members(this.builder, domain, name);
  }

  /** F is grouped by row. */
  private readExpressions(section: Field, hint: Field): { F: MergedEntries; g: Float64Array } {
    checkKeys(section, ["numafe", "F", "g"]);
    const count = [section.get("numafe"), hint].find(({ present }) => present)?.index() ?? 0;
    checkDeclared(count, "rows", this.maxBytes);
    const [entries, g] = [new Entries(), new Float64Array(count)];
    eachEntry(section.get("F"), ["subi", "subj", "val"], ([i, j, value]) => {
      entries.add(i.index(count), j.index(this.builder.variableNames.length), 0, value.finite());
    });
    eachEntry(section.get("g"), ["subi", "val"], ([i, value]) => {
      g[i.index(count)] += value.finite();
    });
    const F = entries.merge(count);
    if (F.firstRepeat)
      this.warnings.repeats(F.repeats, `variable ${F.firstRepeat.i} in row ${F.firstRepeat.group} of F`);
    return { F, g };
  }
}
