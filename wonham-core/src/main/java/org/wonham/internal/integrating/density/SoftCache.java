package org.wonham.internal.integrating.density;

import java.lang.ref.SoftReference;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Function;

/**
 * Remembers a pure function's values for any number of threads. It starts afresh when it is full,
 * and gives way when memory is short.
 */
public final class SoftCache<K, V> {
  private final Map<K, SoftReference<V>> values = new ConcurrentHashMap<>();
  private final int capacity;
  private final Function<K, V> function;

  public SoftCache(int capacity, Function<K, V> function) {
    this.capacity = capacity;
    this.function = function;
  }

  public V get(K key) {
    SoftReference<V> reference = values.get(key);
    V value = reference == null ? null : reference.get();
    if (value == null) {
      value = function.apply(key);
      if (values.size() >= capacity) {
        values.clear();
      }
      values.put(key, new SoftReference<>(value));
    }
    return value;
  }
}
