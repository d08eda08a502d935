/** What wonham-io finds as a service. */
@org.jspecify.annotations.NullMarked
package org.wonham.formats.internal;
