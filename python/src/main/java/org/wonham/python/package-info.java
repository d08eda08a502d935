/** The Java half of the Python package. None of it is API. */
@org.jspecify.annotations.NullMarked
package org.wonham.python;
