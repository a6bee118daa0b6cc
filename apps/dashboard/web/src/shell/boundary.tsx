import { Component, type ReactNode } from 'react';
import type { Route } from '../data/route.js';
import { Link } from '../ui/link.js';
import { Problem } from '../ui/states.js';

interface Props {
  readonly route: Route;
  readonly children: ReactNode;
}

interface State {
  readonly route?: Route;
  readonly error?: Error | undefined;
}

/** Shows why a view cannot be drawn, most often because its address names something that the schema lacks. */
export class Boundary extends Component<Props, State> {
  override state: State = {};

  static getDerivedStateFromError(error: Error): State {
    return { error };
  }

  static getDerivedStateFromProps({ route }: Props, state: State): State | null {
    return route === state.route ? null : { route, error: undefined };
  }

  override render(): ReactNode {
    if (this.state.error === undefined) return this.props.children;
    return (
      <Problem>
        This view cannot be shown. {this.state.error.message} <Link to={{}}>Go to the overview</Link>
      </Problem>
    );
  }
}
