/** Keys, certificates and algorithms. */
package dev.serai.as2.crypto;
