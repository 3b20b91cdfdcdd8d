// Each work-group takes one chunk of `span` elements, a tile at a time. In a tile, each work-item
// has a run of neighbours. For a CPU the group is one work-item. No group ever waits for another.

#define $ME ($CPU ? 0 : (uint)get_local_id(0))
#define $GROUP ($CPU ? 1 : (uint)get_local_size(0))
#define $CHUNK ((uint)get_group_id(0))
#define $FIRST ($CHUNK * span)
#define $END min($FIRST + span, length)
