/** Corelax, an incremental solver for Weighted Boolean Optimization. Start with {@link org.corelax.Solver}. */
package org.corelax;
