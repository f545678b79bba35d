// oxlint-disable-next-line unicorn/require-module-specifiers, unicorn/no-empty-file
export {};
