/** Steps whose endpoint is computed from the message: values stay values, and what is built for them is bounded. */
package dev.serai.edge.dynamic;
