import { Component, type ReactNode } from 'react';
import { Trouble } from './loaded';

/** A view that cannot be drawn says so, and leaves the menu standing. */
export class Boundary extends Component<{ children: ReactNode }, { failed: boolean }> {
  override state = { failed: false };

  static getDerivedStateFromError(): { failed: boolean } {
    return { failed: true };
  }

  override render(): ReactNode {
    return this.state.failed ? (
      <Trouble
        error={{ detail: 'This view cannot be shown. Check its address, or load the page again.', faults: [] }}
      />
    ) : (
      this.props.children
    );
  }
}
