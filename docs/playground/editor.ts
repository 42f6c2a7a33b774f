import { closeBrackets } from "@codemirror/autocomplete";
import { defaultKeymap, history, historyKeymap } from "@codemirror/commands";
import { bracketMatching, HighlightStyle, StreamLanguage, syntaxHighlighting } from "@codemirror/language";
import { type Diagnostic, lintGutter, setDiagnostics } from "@codemirror/lint";
import { EditorView, keymap, lineNumbers } from "@codemirror/view";
import { tags } from "@lezer/highlight";
import type { Response } from "modulo-smt";

const COMMAND =
  /^(?:assert|check-sat|declare-|define-|get-|set-|push$|pop$|reset|echo$|exit$|m(?:in|ax)imize$)/;
const OPERATOR = /^(?:and|or|not|xor|ite|let|match|distinct|select|store|div|mod|as|bv[a-z]+|[-+*/<>=!_]+)$/;

const smtlib = StreamLanguage.define({
  languageData: { commentTokens: { line: ";" }, closeBrackets: { brackets: ["("] } },
  token(stream) {
    if (stream.eatSpace() || stream.eat(/[()]/)) return null;
    if (stream.match(/;.*/)) return "comment";
    if (stream.match(/"[^"]*"?|\|[^|]*\|?/)) return "string";
    stream.match(/[^\s();"|]+/);
    const word = stream.current();
    if (/^(?:\d|#[xb]|true$|false$)/.test(word)) return "number";
    if (COMMAND.test(word)) return "keyword";
    if (OPERATOR.test(word)) return "operator";
    return /^[A-Z:]./.test(word) ? "typeName" : null;
  },
});

const colours = HighlightStyle.define([
  { tag: tags.comment, color: "var(--vp-c-text-2)", fontStyle: "italic" },
  { tag: tags.keyword, color: "var(--vp-c-brand-1)", fontWeight: "600" },
  { tag: tags.operator, color: "var(--vp-c-purple-1)" },
  { tag: tags.typeName, color: "var(--vp-c-indigo-1)" },
  { tag: [tags.number, tags.string], color: "var(--vp-c-yellow-1)" },
]);

/** A CodeMirror editor for SMT-LIB. */
export class Editor {
  private readonly view: EditorView;

  constructor(parent: HTMLElement, onRun: () => unknown, onEdit: () => void) {
    const run = (): boolean => {
      onRun();
      return true;
    };
    this.view = new EditorView({
      parent,
      extensions: [
        keymap.of([{ key: "Mod-Enter", run }, ...defaultKeymap, ...historyKeymap]),
        lineNumbers(),
        lintGutter(),
        history(),
        bracketMatching(),
        closeBrackets(),
        smtlib,
        syntaxHighlighting(colours),
        EditorView.lineWrapping,
        EditorView.contentAttributes.of({ "aria-label": "SMT-LIB script" }),
        EditorView.updateListener.of(({ docChanged }) => docChanged && onEdit()),
      ],
    });
  }

  get text(): string {
    return this.view.state.doc.toString();
  }

  set text(insert: string) {
    this.view.dispatch({ changes: { from: 0, to: this.view.state.doc.length, insert } });
    this.markErrors([]);
  }

  /** Underlines the token at each error. */
  markErrors(responses: readonly Response[]): void {
    const { state } = this.view;
    const diagnostics = responses.flatMap(({ error }): Diagnostic[] => {
      if (error === undefined) return [];
      const line = state.doc.line(Math.min(error.line, state.doc.lines));
      const from = Math.min(line.from + error.column - 1, line.to);
      const token = /^\(?[^\s()]*/.exec(state.sliceDoc(from, line.to))?.[0] ?? "";
      return [
        {
          from,
          to: Math.min(from + Math.max(token.length, 1), line.to),
          severity: "error",
          message: error.message,
        },
      ];
    });
    this.view.dispatch(setDiagnostics(state, diagnostics));
  }

  destroy(): void {
    this.view.destroy();
  }
}
