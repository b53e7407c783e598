// YARD's search calls size(), which the newer jQuery that Debian gives it no longer has.
jQuery.fn.size = function () { return this.length; };
