export type AlbumsMembers = object;
