/** What `(get-info :version)` answers. A test keeps it equal to the version of the package. */
export const VERSION = "0.1.0";
