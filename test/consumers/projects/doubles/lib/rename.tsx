import { useState } from 'react';

export interface Props {
  isFree(name: string): boolean;
  onSave(name: string): Promise<void>;
  onCancel(): void;
}

export function Rename({ isFree, onSave, onCancel }: Props) {
  const [name, setName] = useState('');
  const [problem, setProblem] = useState('');
  const save = () => (isFree(name) ? onSave(name).catch(({ message }) => setProblem(message)) : setProblem('taken'));
  return (
    <div>
      <input value={name} onChange={(event) => setName(event.target.value)} />
      <button type="button" onClick={save}>
        Save
      </button>
      <button type="button" onClick={() => onCancel()}>
        Cancel
      </button>
      <p>{problem}</p>
    </div>
  );
}
