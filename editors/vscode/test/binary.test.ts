import assert from "node:assert/strict";
import * as fs from "node:fs";
import * as os from "node:os";
import * as path from "node:path";
import { after, describe, it } from "node:test";
import { findBinary } from "../src/binary";

describe("findBinary", () => {
  const folder = fs.mkdtempSync(path.join(os.tmpdir(), "mapls binary "));
  const create = (name: string, mode = 0o755) => {
    const file = path.join(folder, name);
    fs.mkdirSync(path.dirname(file), { recursive: true });
    fs.writeFileSync(file, "", { mode });
    return file;
  };
  const bundled = create("extension/mapls");
  const installed = create("path/mapls");
  const absent = path.join(folder, "absent");
  process.env.PATH = path.dirname(installed);
  process.env.HOME = path.join(folder, "home");
  after(() => {
    fs.rmSync(folder, { recursive: true });
  });

  it("prefers the bundled binary to the one on PATH", () => {
    assert.equal(findBinary({ configured: "", bundled }), bundled);
    assert.equal(findBinary({ configured: "", bundled: absent }), installed);
  });

  it("reads the setting as a name, a relative path or a path from home", () => {
    const [relative, atHome] = [create("tools/mapls"), create("home/bin/mapls")];
    assert.equal(findBinary({ configured: "mapls", bundled, folder }), installed);
    assert.equal(findBinary({ configured: "tools/mapls", bundled, folder }), relative);
    assert.equal(findBinary({ configured: "~/bin/mapls", bundled, folder }), atHome);
  });

  it("refuses a setting that names no program", () => {
    for (const configured of [absent, folder, create("plain", 0o644)]) {
      assert.throws(() => findBinary({ configured, bundled }), {
        message: `The mapls.path setting names ${configured}, which is missing or not executable.`,
      });
    }
  });

  it("says how to install when there is no binary", () => {
    process.env.PATH = absent;
    assert.throws(() => findBinary({ configured: "", bundled: absent }), /vsix for this system/);
  });
});
