#include "exemplar/packed/fields.h"
