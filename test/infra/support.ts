import { mkdtempSync, readFileSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { App } from "aws-cdk-lib";
import type { Template } from "aws-cdk-lib/assertions";
import { afterAll } from "vitest";

const scratch = mkdtempSync(join(tmpdir(), "quadrille-test-"));
afterAll(() => rmSync(scratch, { recursive: true }));

/** With the context of cdk.json, under which a finding of CDK's validation fails the synthesis. */
export function newApp(context = {}) {
  const standing = JSON.parse(readFileSync("cdk.json", "utf8")).context;
  return new App({ outdir: mkdtempSync(join(scratch, "out-")), context: { ...standing, ...context } });
}

// biome-ignore lint/suspicious/noExplicitAny: any part of a template
type Json = any;

/** A string of the template, with each reference as the logical id of its resource. */
export function flatten(value: Json): string {
  if (typeof value === "string") return value;
  if (value["Fn::Join"]) return value["Fn::Join"][1].map(flatten).join(value["Fn::Join"][0]);
  return value.Ref ?? value["Fn::GetAtt"]?.[0] ?? JSON.stringify(value);
}

export function propertiesOf(template: Template, type: string): Json[] {
  return Object.values(template.findResources(type)).map(({ Properties }) => Properties);
}

/** Every pair of an action and a resource pattern that a role is allowed. */
export function permissionsOf(template: Template, role: string): [string, string][] {
  return propertiesOf(template, "AWS::IAM::Policy")
    .filter(({ Roles }) => Roles.map(flatten).includes(role))
    .flatMap(({ PolicyDocument }) => PolicyDocument.Statement)
    .filter(({ Effect, Condition }) => Effect === "Allow" && !Condition)
    .flatMap(({ Action, Resource }) =>
      [Action]
        .flat()
        .flatMap((action) => [Resource].flat().map((resource) => [action, flatten(resource)] as [string, string])),
    );
}

export function allows(permissions: [string, string][], action: string, resource: string) {
  return permissions.some(
    ([allowed, pattern]) =>
      allowed === action && (pattern.endsWith("*") ? resource.startsWith(pattern.slice(0, -1)) : resource === pattern),
  );
}
