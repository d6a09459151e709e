// The page shows the present, the past or a supposition. Nothing of one mode stays in view in another, where it could pass for its own.
import { action, byId, make, update } from './dom.js';
import { view } from './view.js';
/** @import { Child } from './types.js' */

const titles = { '': 'Now', history: 'History', 'what-if': 'What if' };

/** @param {{ describe(): Child[] }} history @param {{ describe(): Child[] }} whatIf @param {() => void} changed Asks for a refresh. */
export function showMode(history, whatIf, changed) {
  /** @param {string} mode */
  const enter = mode => {
    Object.assign(view, { mode, at: '', event: '', until: '', failure: '' });
    if (mode === 'what-if') view.selected = '';
    changed();
    byId('events', HTMLElement).scrollTo(0, 0);
  };
  update(byId('modes', HTMLElement), ...Object.entries(titles).map(([mode, title]) => {
    const button = action('', title, '', () => enter(mode));
    button.ariaPressed = String(mode === view.mode);
    return button;
  }));

  // style.css hides what belongs to another mode.
  document.body.dataset.shows = view.at ? 'past' : view.mode || 'now';
  const back = action('back', 'Back to live', '', () => enter(''));
  update(byId('banner', HTMLElement), ...view.at ? [...history.describe(), back]
    : view.mode === 'what-if' ? [...whatIf.describe(), back]
    : view.mode ? [make('p', '', make('b', '', 'This is the live network.'), ' Choose an event below to see it as it was then.')]
    : []);
}
