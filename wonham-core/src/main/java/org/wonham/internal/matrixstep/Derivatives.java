package org.wonham.internal.matrixstep;

/**
 * The derivatives of a log-likelihood, each by state. Those of several sequences add.
 *
 * @param matrix by the entries of the chain's matrix, by rows, wherever they are positive. The
 *     diagonal of rates moves with each rate; transition probabilities are taken as free
 * @param sensor by each of the sensor's parameters, in its family's order
 * @param initial the posterior of the state that the initial law describes, which over that law is
 *     the derivative by it
 */
@SuppressWarnings("ArrayRecordComponent") // Never compared.
public record Derivatives(double[] matrix, double[][] sensor, double[] initial) {}
