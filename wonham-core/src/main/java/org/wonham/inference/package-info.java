/** The live filter and the results of inference. */
@org.jspecify.annotations.NullMarked
package org.wonham.inference;
