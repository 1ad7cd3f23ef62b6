// Takes a file of `cubictour strip --json` lines, and prints each error that an output has and its input does not.
const fs = require("fs");
const path = require("path");
const validator = require("gltf-validator");

async function errorsIn(file) {
  if (!/\.(glb|gltf)$/i.test(file)) return [];
  const beside = (uri) => fs.promises.readFile(path.resolve(path.dirname(file), decodeURIComponent(uri)));
  const report = await validator.validateBytes(fs.readFileSync(file), { maxIssues: 0, externalResourceFunction: beside });
  return report.issues.messages.filter((message) => message.severity === 0);
}

async function main(reports) {
  const records = fs.readFileSync(reports, "utf8").split("\n").filter(Boolean).map((line) => JSON.parse(line));
  const known = new Map();
  let failed = 0;
  for (const { file, output } of records) {
    if (!known.has(file)) known.set(file, new Set((await errorsIn(file)).map((error) => error.code)));
    const fresh = (await errorsIn(output)).filter((error) => !known.get(file).has(error.code));
    for (const { code, pointer, message } of fresh.slice(0, 5)) {
      console.log(`${file} (${path.basename(path.dirname(output))}): ${code} at ${pointer}: ${message}`);
    }
    failed += fresh.length > 0;
  }
  console.log(`${records.length} exports of ${known.size} models, ${failed} with new errors`);
  process.exitCode = failed ? 1 : 0;
}

main(process.argv[2]);
