#include "exemplar/packed/validate.h"
