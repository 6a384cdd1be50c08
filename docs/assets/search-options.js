// The search reads a leading dash as "without this word", and so finds nothing for "--sweep".
// An option's dashes are therefore dropped before the theme reads the query.
document.addEventListener("input", ({ target }) => {
  const query = target.name === "query" && target.value.replace(/(^|\s)--(?=\w)/g, "$1");
  if (query && query !== target.value) target.value = query;
});
