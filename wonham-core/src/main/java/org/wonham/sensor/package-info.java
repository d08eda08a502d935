/** What a reading says about the hidden state. */
@org.jspecify.annotations.NullMarked
package org.wonham.sensor;
