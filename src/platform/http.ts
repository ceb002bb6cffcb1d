/** A host that is about to be asked. */
export interface Contact {
  /** With its port, if the address has one. */
  host: string;
  plugin?: string;
  /** The hosts that the plugin's manifest names, such as `lrclib.net` or `*.archive.org`. */
  declared?: readonly string[];
}

/** The only way out to the network. The core reaches it through the client in net/. */
export interface Http {
  fetch(url: string, init?: RequestInit): Promise<Response>;
  /** Whether the user agrees. Without it, turning a plugin on is the agreement. */
  mayContact?(contact: Contact): Promise<boolean>;
}
