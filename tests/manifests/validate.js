// node validate.js FILE: checks each object of a rendered overlay against the Kubernetes schemas, and exits 1 if any fails.
import { readFileSync } from "node:fs";
import { parseAllDocuments } from "yaml";

// Kubernetes reads YAML 1.1, where 0440 is octal and `on` is true.
const objects = parseAllDocuments(readFileSync(process.argv[2], "utf8"), { version: "1.1" }).map(document => document.toJS());
for (const object of objects) {
  const name = `${object.kind}/${object.metadata?.name}`;
  try {
    const models = await import(`kubernetes-models/${object.apiVersion}/${object.kind}`);
    new models[object.kind](object).validate();
    console.log(`${name}: valid`);
  } catch (failure) {
    console.log(`${name}: ${failure.message}`);
    process.exitCode = 1;
  }
}
