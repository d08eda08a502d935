/** Accuracy and speed of fitting. */
@org.jspecify.annotations.NullMarked
package org.wonham.lab.fit;
