/** Speed against the peers. */
@org.jspecify.annotations.NullMarked
package org.wonham.lab.speed;
