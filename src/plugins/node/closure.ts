interface RemoteObject {
  readonly objectId?: string;
}

interface RemoteProperty {
  readonly name: string;
  readonly value?: RemoteObject;
}

const TRANSFER_KEY = 'fakethrough.closure';

/** Uses the inspector to read the variable `name` from the closure of the function that `expression` evaluates to. */
export function readClosureVariable(expression: string, name: string): unknown {
  const session = new (process.getBuiltinModule('inspector').Session)();
  // On the same thread, the callback runs before `post` returns.
  const request = <Answer>(method: string, params: object): Answer => {
    let outcome: [Error | null, unknown] | undefined;
    session.post(method, params, (error, answer) => (outcome = [error, answer]));
    if (!outcome || outcome[0]) throw outcome?.[0];
    return outcome[1] as Answer;
  };
  const getRemoteProperty = ({ objectId }: RemoteObject, wanted: string): RemoteObject => {
    const parts = request<{ result: RemoteProperty[]; internalProperties?: RemoteProperty[] }>(
      'Runtime.getProperties',
      {
        objectId,
        ownProperties: true,
      },
    );
    const found = [...parts.result, ...(parts.internalProperties ?? [])].find((part) => part.name === wanted)?.value;
    if (!found) throw new TypeError(`it has no ${wanted}`);
    return found;
  };

  session.connect();
  try {
    const { result } = request<{ result: RemoteObject }>('Runtime.evaluate', { expression });
    const { objectId } = ['[[Scopes]]', '0', name].reduce(getRemoteProperty, result);
    request('Runtime.callFunctionOn', {
      objectId,
      functionDeclaration: `function () { globalThis['${TRANSFER_KEY}'] = this; }`,
    });
    return Reflect.get(globalThis, TRANSFER_KEY);
  } finally {
    Reflect.deleteProperty(globalThis, TRANSFER_KEY);
    session.disconnect();
  }
}
