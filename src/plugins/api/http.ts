export interface HttpMembers {
  /** In the app, the user is asked before the first request. */
  fetch(url: string, init?: RequestInit): Promise<Response>;
}
