/** Our own stations and our partners, as the settings describe them. */
package dev.serai.as2.partner;
