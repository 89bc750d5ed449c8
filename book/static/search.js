// Sphinx lets a book say how a query is split into words. "OMP.15" or "Table 2.1" names one item,
// so it gives no words, and only the index entries for that item are found.
var splitQuery = (query) => (/^((table|figure|equation) )?\(?\p{L}*\.?\d+(\.\d+)?[a-z]?\)?$/iu.test(query) && /[. ]/.test(query)
  ? []
  : query.split(/[^\p{L}\p{N}_]+/u).filter(Boolean));
