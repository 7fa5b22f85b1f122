/** Reading model files, and the catalogue of bundled ones. */
@NullMarked
package brink.model.file;

import org.jspecify.annotations.NullMarked;
