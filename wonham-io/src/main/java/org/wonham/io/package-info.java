/** Model files, recordings and result tables. */
@org.jspecify.annotations.NullMarked
package org.wonham.io;
