/** The {@code serai:} component, which builds its endpoints from the other packages. */
package dev.serai.channel.component;
