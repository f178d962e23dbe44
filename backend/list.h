/* What the backend does when it is run without arguments. */
#pragma once

/* Writes a device line for each printer and port, as backend(7) describes. Returns the exit code.
 */
int list_devices(void);
