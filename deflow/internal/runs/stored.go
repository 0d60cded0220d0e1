package runs

import (
	"github.com/deflow/deflow/deflow/flowshop"
	"github.com/deflow/deflow/deflow/internal/shops"
	"github.com/deflow/deflow/deflow/internal/store"
)

// ReadStore returns every run in a store.
func ReadStore(path string) (Set, error) {
	batches, err := store.ReadAll(path)
	if err != nil {
		return Set{}, err
	}
	shopOf, taken := map[*flowshop.Instance]*shops.Shop{}, map[string]bool{}
	groups := make([]Group, len(batches))
	for i, batch := range batches {
		if shopOf[batch.Instance] == nil {
			instance := batch.Instance
			// A file that was edited between studies leaves two instances of one name.
			for taken[instance.Name()] {
				instance = instance.WithName(instance.Name() + "@" + instance.Hash()[:6])
			}
			shopOf[batch.Instance], taken[instance.Name()] = shops.Of(instance), true
		}
		groups[i] = Group{Shop: shopOf[batch.Instance], Setting: batch.Setting, Runs: batch.Runs}
	}
	return labelledByShop(groups), nil
}
