import { autocompletion, closeBrackets, type Completion, type CompletionSource } from '@codemirror/autocomplete';
import { defaultKeymap, history, historyKeymap } from '@codemirror/commands';
import { setDiagnostics } from '@codemirror/lint';
import { Compartment } from '@codemirror/state';
import { EditorView, keymap } from '@codemirror/view';
import { type ReactNode, useEffect, useEffectEvent, useRef, useState } from 'react';

interface Props {
  label: string;
  value: string;
  onChange: (value: string) => void;
  completions: Completion[];
  /** With the place in the formula, counted from 0. */
  fault?: { at: number; message: string };
}

/** A formula, with its names completed and its fault underlined. Tab leaves it, as it leaves any box. */
export function FormulaBox({ label, value, onChange, completions, fault }: Props): ReactNode {
  const parent = useRef<HTMLDivElement>(null);
  const view = useRef<EditorView>(null);
  const [attributes] = useState(() => new Compartment());
  const changed = useEffectEvent(onChange);
  const complete = useEffectEvent<CompletionSource>((context) => {
    const word = context.matchBefore(/[A-Za-z]\w*/);
    const isInText = context.state.sliceDoc(0, context.pos).split('"').length % 2 === 0;
    return isInText || (!word && !context.explicit) ? null : { from: word?.from ?? context.pos, options: completions };
  });

  useEffect(() => {
    const extensions = [
      history(),
      closeBrackets(),
      autocompletion({ override: [(context) => complete(context)], icons: false }),
      keymap.of([...defaultKeymap, ...historyKeymap]),
      attributes.of([]),
      EditorView.lineWrapping,
      EditorView.updateListener.of(
        ({ docChanged, state, view: { hasFocus } }) => docChanged && hasFocus && changed(state.doc.toString()),
      ),
    ];
    view.current = new EditorView({ parent: parent.current!, extensions });
    return () => view.current!.destroy();
  }, [attributes]);

  useEffect(() => {
    const editor = view.current!;
    // While it has the focus, what it holds is newer than the value.
    if (!editor.hasFocus && editor.state.doc.toString() !== value)
      editor.dispatch({ changes: { from: 0, to: editor.state.doc.length, insert: value } });
  }, [value]);

  const { at, message } = fault ?? {};
  useEffect(() => {
    const editor = view.current!;
    const text = editor.state.doc.toString();
    const from = Math.max(0, Math.min(at ?? 0, text.length - 1));
    const to = Math.min(text.length, from + (/^\w+/.exec(text.slice(from))?.[0].length ?? 1));
    const named = EditorView.contentAttributes.of({
      'aria-label': label,
      'aria-invalid': String(message !== undefined),
    });
    editor.dispatch(setDiagnostics(editor.state, message ? [{ from, to, message, severity: 'error' }] : []), {
      effects: attributes.reconfigure(named),
    });
  }, [at, message, label, attributes]);

  return <div ref={parent} className="formula" />;
}
