/** Excel's .xlsx files. */
@org.jspecify.annotations.NullMarked
package org.wonham.io.internal.format.workbook;
