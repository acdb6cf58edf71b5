// Checks custom resources against their operators' schemas, and prints each fault.
// Usage: node check-resources.mjs NODE_MODULES RESOURCES.json
import { readFileSync } from "node:fs";
import { pathToFileURL } from "node:url";

const [modules, file] = process.argv.slice(2);
const packages = { "flink.apache.org/v1beta1": "flink", "monitoring.coreos.com/v1": "prometheus-operator" };

// The schemas let unknown fields pass. A field that the validator never reads is one of those.
function watched(value, path, unread) {
  if (value === null || typeof value !== "object" || path.endsWith(".flinkConfiguration")) return value;
  for (const key of Object.keys(value)) {
    unread.add(`${path}.${key}`);
    value[key] = watched(value[key], `${path}.${key}`, unread);
  }
  return new Proxy(value, {
    get(target, key) {
      unread.delete(`${path}.${String(key)}`);
      return target[key];
    },
  });
}

for (const resource of JSON.parse(readFileSync(file, "utf8"))) {
  const { apiVersion, kind } = resource;
  const source = `${modules}/@kubernetes-models/${packages[apiVersion]}/${apiVersion}/${kind}.js`;
  const model = new (await import(pathToFileURL(source)))[kind](resource);
  const unread = new Set();
  model.spec = watched(resource.spec, kind, unread);
  try {
    model.validate();
  } catch (error) {
    console.log(`${kind}: ${error.message}`);
  }
  unread.forEach((path) => console.log(`unknown field ${path}`));
}
