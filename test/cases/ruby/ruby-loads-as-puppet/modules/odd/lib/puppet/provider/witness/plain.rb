require 'puppet/type/witness'
require_relative '../../type/witness'
Puppet::Type.type(:exec).provider(:windows)
$exec_providers = Puppet::Type.type(:exec).providers.join(' ')
# Nothing here has required this class.
$file_provider = Puppet::Type.type(:file)::ProviderPosix.name

Puppet::Type.type(:witness).provide(:plain) do
  def exists?
    false
  end

  def create
    File.write(resource[:name], <<~END)
      the type was loaded #{$loads_of_type} time
      exec's providers, in order: #{$exec_providers}
      by its class: #{$file_provider}
      the default for groups: #{Puppet::Type.type(:group).defaultprovider.name}
      the default for packages: #{Puppet::Type.type(:package).defaultprovider.name}
      the gem, before the run: #{$had_gem}
      the gem, in its turn: #{Puppet.features.late?}
    END
  end
end
