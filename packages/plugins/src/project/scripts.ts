/** The files that may import the macro. */
export const SCRIPT_FILE = /\.[cm]?[jt]sx?$/;

/** The scripts of installed packages, which were built before they were published. */
export const PUBLISHED_SCRIPT = /[\\/]node_modules[\\/].*\.[cm]?js$/;

/** Whether a file is a script that may still need building. */
export function isUserScript(file: string): boolean {
  return SCRIPT_FILE.test(file) && !PUBLISHED_SCRIPT.test(file);
}
