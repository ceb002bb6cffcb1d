/** The only way out to the network. The core reaches it through the client in net/. */
export interface Http {
  fetch(url: string, init?: RequestInit): Promise<Response>;
}
