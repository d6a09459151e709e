// `openapi` is generated from docs/openapi.json when the page is checked, so a change to the API shows here.
import type { components, paths } from 'openapi';
import type { Survey } from './survey.js';

export type Schemas = components['schemas'];

type Root = '/api/v1/';
type Operation<Path extends string, Method extends 'get' | 'post'> =
  `${Root}${Path}` extends infer Full extends keyof paths ? paths[Full][Method] : never;

export type PathOf<Method extends 'get' | 'post'> = {
  [Full in keyof paths]: paths[Full][Method] extends object ? (Full extends `${Root}${infer Path}` ? Path : never) : never;
}[keyof paths];

export type Query<Path extends string> = Operation<Path, 'get'> extends { parameters: { query?: infer Q } } ? Q : never;

export type Body<Path extends string> =
  Operation<Path, 'post'> extends { requestBody: { content: { 'application/json': infer B } } } ? B : never;

export type Reply<Path extends string, Method extends 'get' | 'post'> =
  Operation<Path, Method> extends { responses: { 200: { content: { 'application/json': infer R } } } } ? R : never;

export type Item<List> = List extends (infer Each)[] ? Each : never;

/** What would become of a route. `cost` keeps its next hops; `own` is lost because it leads to the very link or router that fails. */
export type Fate = 'lost' | 'moved' | 'new' | 'cost' | 'own';

export type Child = Node | string | number | undefined | false;

/** Gives a router's name here, or else the one in its LSA, or else its ID. */
export type Namer = (routerId: string) => string;

/** What is known beside a database. */
export type Known = Pick<Survey, 'nameOf' | 'idOf' | 'managedName' | 'alarms' | 'interfaces'>;

/** What a node or an edge of the graph stands for. */
export interface Part {
  id: string;
  label: string;
  /** The label, with what a supposed failure would do to the router. */
  caption?: string;
  /** Where a node is remembered, so that it comes back to its place under any id. */
  place?: string;
  source?: string;
  target?: string;
  /** Where a link's two directions differ, the cost from its source and that from its target. */
  sourceLabel?: string;
  targetLabel?: string;
  router?: Schemas['TopologyRouter'];
  network?: Schemas['TopologyNetwork'];
  links?: Schemas['TopologyLink'][];
  labLink?: string;
  /** The link went down in the event that is shown. */
  isGone?: boolean;
  /** The names of what a router has links to. */
  neighbors?: string[];
  /** What a broken link stands for; and the broken links of a router. */
  fault?: Fault;
  faults?: Fault[];
}

/** A link on which two routers hear each other and form no adjacency. */
export interface Fault {
  id: string;
  near: string;
  /** A router ID like `near`, unless only the sender's `address` is known. */
  far: string | undefined;
  address: string;
  labLink: string | undefined;
  reasons: { where: string; hint: string }[];
}

export interface Element {
  data: Part;
  classes: string[];
}

/** One tab below the graph. */
export interface Tab {
  title: string;
  /** Pawl applies the filter, so another filter needs another `load`. */
  searches?: boolean;
  /** It always has the rows of all routers. */
  isOfAll?: boolean;
  /** Fetches, and returns what draws the rows that match a filter. */
  load(router: string | undefined, filter: string): Promise<(filter: string) => Child[]>;
}
