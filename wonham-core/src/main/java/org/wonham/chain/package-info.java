/**
 * How the hidden state moves: Markov chains in discrete and continuous time, and their matrices.
 */
@org.jspecify.annotations.NullMarked
package org.wonham.chain;
