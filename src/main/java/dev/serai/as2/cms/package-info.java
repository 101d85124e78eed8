/** The CMS structures that sign, encrypt and compress. */
package dev.serai.as2.cms;
