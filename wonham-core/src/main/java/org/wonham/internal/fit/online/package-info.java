/** Learning on line: recursive maximum likelihood, a block of rows at a time. */
@org.jspecify.annotations.NullMarked
package org.wonham.internal.fit.online;
