/** The CSS of `toHTML`, in light and dark. Each kind of change has a sign and a line style as well as a colour. */
export const stylesheet = `.deep-diff {
  --deep-paper: #fff; --deep-ink: #1f2430; --deep-faint: #59616e; --deep-rule: #d5d9e0; --deep-fold: #f2f4f7;
  --deep-added: #e3f7e8; --deep-ins: #b3ecc1; --deep-removed: #fdeaea; --deep-del: #f9c3c3;
  --deep-changed: #fdf7e0; --deep-moved: #e6effd;
  padding: 0.5em 0; border: 1px solid var(--deep-rule); border-radius: 6px; overflow: auto;
  color: var(--deep-ink); background: var(--deep-paper); direction: ltr; text-align: left;
  font: 0.875rem/1.6 ui-monospace, Menlo, Consolas, monospace;
}
@media (prefers-color-scheme: dark) {
  .deep-diff {
    --deep-paper: #14171d; --deep-ink: #e4e8ee; --deep-faint: #a3acb9; --deep-rule: #363c47; --deep-fold: #1e222a;
    --deep-added: #15301e; --deep-ins: #215c34; --deep-removed: #3a1c1f; --deep-del: #752b31;
    --deep-changed: #2f2a15; --deep-moved: #182a47;
  }
}
.deep-row { display: flex; padding-right: 1ch; white-space: pre; }
.deep-sign { flex: 0 0 3ch; text-align: center; font-weight: bold; user-select: none; }
.deep-text { min-width: 20ch; white-space: pre-wrap; overflow-wrap: anywhere; }
.deep-same, .deep-note, .deep-index { color: var(--deep-faint); }
.deep-note { font-style: italic; }
.deep-added { background: var(--deep-added); }
.deep-removed { background: var(--deep-removed); }
.deep-changed { background: var(--deep-changed); }
.deep-moved { background: var(--deep-moved); }
.deep-diff ins { background: var(--deep-ins); text-decoration: underline; text-underline-offset: 0.2em; }
.deep-diff del { background: var(--deep-del); text-decoration: line-through; }
.deep-added ins, .deep-removed del { background: none; text-decoration: none; }
.deep-diff summary { cursor: pointer; list-style: none; color: var(--deep-faint); }
.deep-diff summary::-webkit-details-marker { display: none; }
.deep-fold > summary, .deep-gap > summary { background: var(--deep-fold); }
.deep-diff summary .deep-sign::before { content: '▸'; }
.deep-diff [open] > summary .deep-sign::before { content: '▾'; }
.deep-gap, .deep-gap > summary, .deep-gap[open]::details-content { display: inline; }
.deep-gap[open] > summary { display: none; }
`;
