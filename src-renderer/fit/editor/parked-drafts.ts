/** Text that the document cannot take yet, kept while its editor is out of sight, as for a look at the data. */
export const parkedDrafts = new WeakMap<object, string>()
