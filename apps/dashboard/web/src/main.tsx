import { QueryClientProvider } from '@tanstack/react-query';
import { createRoot } from 'react-dom/client';
import { queryClient } from './data/live.js';
import { currentTrail, go } from './data/route.js';
import { App } from './shell/app.js';
import { applyTheme, savedTheme } from './shell/theme.js';
import './styles/index.css';

// The server has traded the token for a cookie, so it need not stay in the address or the history.
go({ token: undefined }, { replace: true, trail: currentTrail() });
applyTheme(savedTheme());

createRoot(document.querySelector('#root') as HTMLElement).render(
  <QueryClientProvider client={queryClient}>
    <App />
  </QueryClientProvider>,
);
