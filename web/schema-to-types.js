// Turns the JSON Schema on standard input into TypeScript types. ServerTypesTests runs this on the C# types' schema.
import { stdin, stdout } from "node:process";
import { json } from "node:stream/consumers";
import { compile } from "json-schema-to-typescript";

const types = await compile(await json(stdin), "ServerJson", {
  bannerComment: "// Generated from the C# records. Don't edit this file; renew it with `npm --prefix web run types`.",
  additionalProperties: false,
  style: { printWidth: 120, bracketSpacing: true, trailingComma: "all" },
});
stdout.write(types);
