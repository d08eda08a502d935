/**
 * Effects of columns on parameters: terms, their values row by row, links and linear predictors.
 */
@org.jspecify.annotations.NullMarked
package org.wonham.internal.covariate;
