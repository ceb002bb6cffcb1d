import type { AlbumsMembers } from '../../api/albums.js';
import type { PluginScope } from '../scope.js';

export function albumsMembers(scope: PluginScope): AlbumsMembers {
  void scope;
  return {};
}
