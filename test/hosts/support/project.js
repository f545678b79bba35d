import { spawn } from 'node:child_process';
import { once } from 'node:events';
import {
  existsSync,
  mkdirSync,
  mkdtempSync,
  readFileSync,
  rmSync,
  symlinkSync,
  writeFileSync,
} from 'node:fs';
import { tmpdir } from 'node:os';
import { delimiter, dirname, join } from 'node:path';
import { stripVTControlCharacters } from 'node:util';

export const hostsFolder = dirname(import.meta.dirname);
export const checkout = join(hostsFolder, '../..');
export const scratch = join(hostsFolder, 'scratch');
export const tarball = join(scratch, 'deep.tgz');

/** Node 24, from the npm package for this platform. */
export const node24 = ['node', 'node-bin']
  .map((name) => join(hostsFolder, `node_modules/${name}-${process.platform}-${process.arch}/bin/node`))
  .find(existsSync);

const bunPackage = `@oven/bun-${process.platform}-${process.arch.replace('arm64', 'aarch64')}`;

/** The newest Bun and the oldest that is supported, from the npm packages for this platform. */
export const [bun, oldestBun] = ['.', 'oldest'].map((folder) =>
  join(hostsFolder, folder, 'node_modules', bunPackage, 'bin/bun'),
);

/**
 * A user's shell: without what Vitest and npm have added, and with the tools, after the running Node. `CI` is left out
 * so that a host acts the same everywhere: with it, Metro watches no files.
 */
export const environment = {
  ...Object.fromEntries(
    Object.entries(process.env).filter(
      ([name]) =>
        !/^(VITEST|CI$|NODE_ENV$|TEST$|MODE$|DEV$|PROD$|SSR$|BASE_URL$|FORCE_COLOR$|npm_(?!config_(registry|cache|userconfig)))/.test(
          name,
        ),
    ),
  ),
  PATH: [
    dirname(process.execPath),
    // The checkout's tools come first: here, an old version under an alias may have taken the command's name.
    ...[scratch, checkout, hostsFolder].map((folder) => join(folder, 'node_modules/.bin')),
    process.env.PATH,
  ].join(delimiter),
  NO_COLOR: '1',
};

/** A folder of files, and the commands that a user would run in it. */
class Project {
  #running = [];

  /** By default it lies where `deep` and the tools are installed. Its name has a space, as users' paths do. */
  constructor(files, parent = scratch) {
    this.folder = mkdtempSync(join(parent, 'my app '));
    this.write(files);
  }

  path(file) {
    return join(this.folder, file);
  }

  read(file) {
    return readFileSync(this.path(file), 'utf8');
  }

  /** Writes text as it is, and anything else as JSON. */
  write(files) {
    for (const [file, content] of Object.entries(files)) {
      mkdirSync(dirname(this.path(file)), { recursive: true });
      writeFileSync(
        this.path(file),
        typeof content === 'string' ? content : JSON.stringify(content, null, 2),
      );
    }
  }

  remove(file) {
    rmSync(this.path(file), { recursive: true });
  }

  /** Links a workspace package into node_modules, as a package manager does. */
  link(name, folder) {
    mkdirSync(dirname(this.path(`node_modules/${name}`)), { recursive: true });
    symlinkSync(this.path(folder), this.path(`node_modules/${name}`), 'junction');
  }

  /** Starts a shell command. `output` grows as it prints. */
  start(command, env = {}) {
    const child = spawn(command, {
      cwd: this.folder,
      env: { ...environment, ...env },
      shell: true,
      detached: true,
    });
    const job = { pid: child.pid, stdout: '', output: '', ended: once(child, 'close') };
    child.stdout.on('data', (data) => (job.stdout += stripVTControlCharacters(`${data}`)));
    for (const stream of [child.stdout, child.stderr]) {
      stream.on('data', (data) => (job.output += stripVTControlCharacters(`${data}`)));
    }
    this.#running.push(job);
    job.ended.then(() => this.#running.splice(this.#running.indexOf(job), 1));
    return job;
  }

  /** Runs a command to its end, whatever its exit code. */
  async attempt(command, env) {
    const job = this.start(command, env);
    const [code] = await job.ended;
    return { ...job, code };
  }

  /** Runs a command that must succeed, and gives its standard output. */
  async run(command, env) {
    const { code, stdout, output } = await this.attempt(command, env);
    if (code !== 0) throw new Error(`\`${command}\` exited with ${code} in ${this.folder}\n${output}`);
    return stdout;
  }

  /** Ends every command that is still running, with its children. */
  async stop() {
    const jobs = [...this.#running];
    for (const { pid } of jobs) process.kill(-pid, 'SIGKILL');
    await Promise.all(jobs.map((job) => job.ended));
  }
}

/** A project whose commands end with the test. */
export function createProject({ onTestFinished }, files) {
  const project = new Project(files);
  onTestFinished(() => project.stop());
  return project;
}

/** A project outside the checkout, where nothing is installed. It is deleted after the test. */
export function createOutsideProject({ onTestFinished }, files) {
  const project = new Project(files, tmpdir());
  onTestFinished(async () => {
    await project.stop();
    project.remove('.');
  });
  return project;
}
