package walk

// ResolvedProducts is Products without the memory of the expansion.
var ResolvedProducts = (*Walker).products
