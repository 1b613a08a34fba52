import * as os from "node:os";
import * as path from "node:path";
import which from "which";

/** The places where the server's binary may be. */
export interface Search {
  /** The `mapls.path` setting. */
  configured: string;
  /** Where the package keeps its own binary. */
  bundled: string;
  /** The folder that a relative setting starts from. */
  folder?: string | undefined;
}

/**
 * Returns the binary to run, or throws an error that says what to do.
 * A setting that names nothing is an error: running another binary would hide the mistake.
 */
export function findBinary({ configured, bundled, folder }: Search): string {
  if (configured !== "") {
    const wanted = expand(configured, folder ?? os.homedir());
    return executable(wanted) ?? fail(`The mapls.path setting names ${wanted}, which is missing or not executable.`);
  }
  return (
    executable(bundled) ??
    executable("mapls") ??
    fail("The binary is neither in this extension nor on PATH. Install the .vsix for this system, or set mapls.path.")
  );
}

/** Makes a path absolute, and leaves a bare name to be looked up on PATH. */
function expand(setting: string, folder: string): string {
  if (setting.startsWith("~/")) {
    return path.join(os.homedir(), setting.slice(2));
  }
  return path.basename(setting) === setting ? setting : path.resolve(folder, setting);
}

function executable(command: string): string | null {
  return which.sync(command, { nothrow: true });
}

function fail(message: string): never {
  throw new Error(message);
}
