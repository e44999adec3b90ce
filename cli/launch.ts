#!/usr/bin/env node
// The installed command. Compiling the program would take longer than solving a small problem, so it starts from the
// bytecode that the build saved. Under another release of Node, V8 refuses that and compiles the source as usual.
import { existsSync, readFileSync } from "node:fs";
import { Script } from "node:vm";

const filename = `${__dirname}/main.cjs`;
const bytecode = `${__dirname}/main.cache`;
const cachedData = existsSync(bytecode) ? readFileSync(bytecode) : undefined;

new Script(readFileSync(filename, "utf8"), { filename, cachedData }).runInThisContext()(require, __dirname);
