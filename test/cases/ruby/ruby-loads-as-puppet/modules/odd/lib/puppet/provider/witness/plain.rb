require 'puppet/type/witness'
require_relative '../../type/witness'
$user_providers = Puppet::Type.type(:user).providers.include?(:useradd)
# Nothing here has required this class.
$file_provider = Puppet::Type.type(:file)::ProviderPosix.name

Puppet::Type.type(:witness).provide(:plain) do
  def exists?
    false
  end

  def create
    File.write(resource[:name], <<~END)
      the type was loaded #{$loads_of_type} time
      useradd is among the providers: #{$user_providers}
      by its class: #{$file_provider}
      the default for groups: #{Puppet::Type.type(:group).defaultprovider.name}
      the gem, before the run: #{$had_gem}
      the gem, in its turn: #{Puppet.features.late?}
    END
  end
end
