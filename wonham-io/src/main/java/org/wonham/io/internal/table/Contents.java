package org.wonham.io.internal.table;

import java.io.Closeable;

/** What an input holds: an {@link InputTable}, or a {@link Bundle} of further inputs. */
public sealed interface Contents extends Closeable permits InputTable, Bundle {}
