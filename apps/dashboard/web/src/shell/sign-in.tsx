import { useMutation } from '@tanstack/react-query';
import { type ReactNode, useState } from 'react';
import { request } from '../data/client.js';
import { queryClient } from '../data/live.js';
import { Problem } from '../ui/states.js';
import logo from './logo.svg';

export function SignIn(): ReactNode {
  const [token, setToken] = useState('');
  const signIn = useMutation({
    mutationFn: () => request('_session', { headers: { Authorization: `Bearer ${token.trim()}` } }),
    onSuccess: () => queryClient.resetQueries(),
  });
  return (
    <main className="doorstep">
      <form
        className="card sign-in"
        onSubmit={(event) => {
          event.preventDefault();
          signIn.mutate();
        }}
      >
        <img src={logo} alt="" width={40} height={40} />
        <h1>Sign in to Statbook</h1>
        <p className="muted">
          Open the link that <code>statbook dashboard</code> printed, or paste its token here.
        </p>
        <label className="field">
          Token
          <input type="password" required autoFocus value={token} onChange={({ target }) => setToken(target.value)} />
        </label>
        {signIn.isError && (
          <Problem>That token did not work. Unless STATBOOK_TOKEN is set, each start makes a new one.</Problem>
        )}
        <button className="button primary">Sign in</button>
      </form>
    </main>
  );
}
