import type { ComponentChildren, JSX } from "preact";
import { useLayoutEffect, useRef } from "preact/hooks";
import { download } from "../api/client";
import { act } from "./notices";

interface Choice<T> {
  label: string;
  value: T;
  /** Each value with its text. */
  options: [T, string][];
  onChange: (value: T) => void;
}

export function Select<T extends string | number>({ label, value, options, onChange }: Choice<T>): JSX.Element {
  return (
    <select
      aria-label={label}
      title={label}
      onChange={(event) => onChange(options[event.currentTarget.selectedIndex][0])}
    >
      {options.map(([option, text]) => (
        <option key={option} value={option} selected={option === value}>
          {text}
        </option>
      ))}
    </select>
  );
}

export function Segments<T extends string | number>({ label, value, options, onChange }: Choice<T>): JSX.Element {
  return (
    <fieldset class="segments" aria-label={label}>
      {options.map(([option, text]) => (
        <button key={option} type="button" aria-pressed={option === value} onClick={() => onChange(option)}>
          {text}
        </button>
      ))}
    </fieldset>
  );
}

export function Check({ label, value, onChange }: Omit<Choice<boolean>, "options">): JSX.Element {
  return (
    <label class="check">
      <input type="checkbox" checked={value} onChange={(event) => onChange(event.currentTarget.checked)} />
      {label}
    </label>
  );
}

interface ButtonProps {
  children: ComponentChildren;
  onClick: () => void;
  look?: "primary" | "danger" | "quiet";
  /** For a button whose face is a symbol. */
  label?: string;
  disabled?: boolean;
}

export function Button({ children, onClick, look, label, disabled }: ButtonProps): JSX.Element {
  return (
    <button type="button" class={look} aria-label={label} title={label} disabled={disabled} onClick={onClick}>
      {children}
    </button>
  );
}

export function FileButton({ text, onFiles }: { text: string; onFiles: (files: File[]) => void }): JSX.Element {
  const input = useRef<HTMLInputElement>(null);
  return (
    <>
      <Button onClick={() => input.current?.click()}>{text}</Button>
      <input
        ref={input}
        type="file"
        multiple
        hidden
        onChange={({ currentTarget }) => {
          onFiles([...(currentTarget.files ?? [])]);
          currentTarget.value = "";
        }}
      />
    </>
  );
}

export function Download(props: { path: string; name: string; children?: ComponentChildren }): JSX.Element {
  const { path, name, children } = props;
  const click = (event: Event): void => {
    event.preventDefault();
    act(() => download(path, name));
  };
  return (
    <a href={path} download={name} onClick={click}>
      {children ?? name}
    </a>
  );
}

export function Dialog(props: { title: string; onClose: () => void; children: ComponentChildren }): JSX.Element {
  const dialog = useRef<HTMLDialogElement>(null);
  useLayoutEffect(() => {
    const element = dialog.current;
    element?.showModal();
    // Closing gives the focus back to where it was.
    return () => element?.close();
  }, []);
  return (
    <dialog ref={dialog} aria-label={props.title} onCancel={props.onClose}>
      <h2>{props.title}</h2>
      {props.children}
    </dialog>
  );
}
