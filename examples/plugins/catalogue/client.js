export function createClient(fetch, url, token) {
  return async (path, parameters, signal) => {
    const headers = { Authorization: `Bearer ${token}` };
    const response = await fetch(`${url}/${path}?${new URLSearchParams(parameters)}`, { headers, signal });
    // A source that could not ask must throw: an empty answer would read as "no match".
    if (!response.ok) throw new Error(`the catalogue answered ${response.status}`);
    return response;
  };
}
