/** JSON, as rows or as one document. */
@org.jspecify.annotations.NullMarked
package org.wonham.io.internal.format.json;
